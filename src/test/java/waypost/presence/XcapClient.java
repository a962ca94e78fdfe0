package waypost.presence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.sip.Params;

/** Speaks XCAP as a phone does, with digest, or as an authentication proxy does. */
record XcapClient(NodeProcess node, String identity, String userName, String password, String algorithm) {
    static final String RULES = "application/auth-policy+xml";
    static final String LISTS = "application/resource-lists+xml";
    static final String ELEMENT = "application/xcap-el+xml";

    static XcapClient of(Account account, NodeProcess node) {
        return new XcapClient(node, account.publicIds().get(0), account.privateId(), account.password(), "MD5");
    }

    static XcapClient assertedAs(String identity, NodeProcess node) {
        return new XcapClient(node, identity, null, null, null);
    }

    String path(String auid) {
        return auid + "/users/" + identity + "/index";
    }

    /** The path of a part of a document. */
    String path(String auid, String selector) {
        return path(auid) + "/~~/"
                + selector.replace("[", "%5B").replace("]", "%5D").replace("\"", "%22");
    }

    void putRules(String document) {
        assertThat(put(path("pres-rules"), RULES, document).statusCode()).isIn(200, 201);
    }

    HttpResponse<String> get(String path, String... headers) {
        return send("GET", path, "text/plain", "", headers);
    }

    HttpResponse<String> put(String path, String type, String body, String... headers) {
        return send("PUT", path, type, body, headers);
    }

    HttpResponse<String> delete(String path, String... headers) {
        return send("DELETE", path, "text/plain", "", headers);
    }

    private HttpResponse<String> send(String method, String path, String type, String body, String... headers) {
        HttpRequest.Builder request = request(path)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Content-Type", type);
        if (headers.length > 0) {
            request.headers(headers);
        }
        return AdminApi.send(
                password == null
                        ? request.header("X-3GPP-Asserted-Identity", '"' + identity + '"')
                        : request.header("Authorization", credentials(method, path)));
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(node.api().url() + "/xcap/" + path));
    }

    /** Fetches a challenge, and answers it. */
    String credentials(String method, String path) {
        HttpResponse<String> challenged = AdminApi.send(request(path));
        assertThat(challenged.statusCode()).isEqualTo(401);
        Params challenge = challenged.headers().allValues("WWW-Authenticate").stream()
                .map(value -> Params.parse(value.substring("Digest ".length()), ','))
                .filter(params -> algorithm.equals(params.get("algorithm")))
                .findFirst()
                .orElseThrow();
        String uri = "/xcap/" + path;
        String ha1 = hash(userName + ":" + challenge.get("realm") + ":" + password);
        String response = hash(ha1 + ":" + challenge.get("nonce") + ":00000001:c:auth:" + hash(method + ":" + uri));
        return "Digest username=\"%s\", realm=\"%s\", nonce=\"%s\", uri=\"%s\", algorithm=%s, qop=auth, nc=00000001, cnonce=\"c\", response=\"%s\""
                .formatted(userName, challenge.get("realm"), challenge.get("nonce"), uri, algorithm, response);
    }

    private String hash(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
