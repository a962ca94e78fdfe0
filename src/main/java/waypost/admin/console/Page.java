package waypost.admin.console;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import waypost.admin.access.Session;
import waypost.admin.http.Problem;
import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.http.Templates;
import waypost.admin.service.NodeFacts;

/** A template and its model. */
final class Page {
    private static final Map<String, String> SECTIONS = Map.of(
            "trace", "traces",
            "subscriber", "subscribers",
            "profile", "profiles",
            "criterion", "profiles",
            "presentity", "presence");

    private final Map<String, @Nullable Object> model = new HashMap<>();
    private final Templates templates;
    private final String template;

    Page(Templates templates, String template) {
        this.templates = templates;
        this.template = template;
    }

    /** Adds what the layout shows around every page. */
    Page framed(Request request, String title, NodeFacts node, @Nullable Session session) {
        return with("root", request.root())
                .with("title", title)
                .with("section", SECTIONS.getOrDefault(template, template))
                .with("node", node)
                .with("lanOption", node.lanOption())
                .with("formToken", session == null ? "" : session.formToken())
                .with("notice", session == null ? "" : session.takeNotice())
                .with("problem", null)
                .with("faultyField", "");
    }

    Page with(String name, @Nullable Object value) {
        model.put(name, value);
        return this;
    }

    Reply reply() {
        return Reply.text("text/html", templates.render(template, model));
    }

    /** The page with a problem on top, and the field at fault marked. */
    Reply refusing(Problem problem) {
        Map<String, Object> document = problem.document();
        return problem.shownAs(with("problem", document.get("detail"))
                .with("faultyField", document.getOrDefault("field", ""))
                .reply());
    }

    /** Runs what a form asks for. If that is refused, shows this page, which holds what the user typed. */
    Reply unlessDone(Supplier<Reply> change) {
        try {
            return change.get();
        } catch (RuntimeException e) {
            return refusing(Problem.of(e));
        }
    }
}
