package waypost.app;

import java.util.ArrayDeque;
import java.util.Deque;
import javax.servlet.ServletContext;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;
import waypost.proxy.Peers;
import waypost.proxy.Wire;
import waypost.transport.SipThread;

/** Builds every module, each from those before it. */
final class Modules implements AutoCloseable {
    private final Deque<Module> built = new ArrayDeque<>();

    Node build(Basics basics, NodeAddress address, Peers peers, Wire wire, SipThread thread, ServletContext web) {
        TraceModule traces = add(new TraceModule(basics));
        RoutingModule routing = add(new RoutingModule(basics, address));
        Node node = new Node(
                basics.settings(), address, peers, routing.locator(), basics.scheduler(), traces.trace(), wire);
        // For the server, which hosts applications beside the node.
        web.setAttribute(Node.class.getName(), node);
        DiameterModule diameter = add(new DiameterModule(basics, thread, traces.trace()));
        StorageModule storage = add(new StorageModule(basics));
        HssModule hss = add(new HssModule(basics, node, storage, diameter));
        MediaModule media = add(new MediaModule(basics, node));
        media.reserveBearers(basics, node, storage.database(), diameter, thread);
        PcscfModule pcscf = add(new PcscfModule(basics, node, storage, hss, routing, media));
        add(new IcscfModule(basics, node, hss, routing));
        add(new ThigModule(basics, node));
        ScscfModule scscf = add(new ScscfModule(basics, node, storage, hss, routing, media));
        scscf.onBindingRemoved(pcscf::bindingRemoved);
        scscf.onIdentitiesChanged(pcscf::identitiesChanged);
        add(new CxServerModule(basics, node, diameter, storage, hss, scscf));
        PresenceModule presence = add(new PresenceModule(basics, node, storage, hss, web));
        MmtelModule mmtel = add(new MmtelModule(basics, node, storage, hss).joining(pcscf, scscf, presence, web));
        SmsModule sms = add(new SmsModule(basics, node, storage, hss, scscf));
        add(new AdminModule(
                basics,
                node,
                web,
                new Parts(traces, storage, diameter, hss, media, pcscf, scscf, presence, sms, mmtel)));
        return node;
    }

    private <M extends Module> M add(M module) {
        built.push(module);
        return module;
    }

    void beforeStop() {
        built.forEach(Module::beforeStop);
    }

    @Override
    public void close() {
        while (!built.isEmpty()) {
            built.pop().close();
        }
    }
}
