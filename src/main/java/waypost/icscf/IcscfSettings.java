package waypost.icscf;

import java.util.List;
import waypost.config.Setting;

/** Which S-CSCFs the I-CSCF chooses among. */
public final class IcscfSettings {
    public static final Setting<List<Server>> SERVERS = Setting.list("icscf.scscfs", "", Server::parse, """
            The S-CSCFs of this network, such as 192.0.2.2:5060;capabilities=1+2. A subscriber gets one that has all their
            mandatory capabilities and the most optional ones, and another if it is silent. Empty: this node's own, which
            then counts as having every capability.""");

    private IcscfSettings() {}
}
