package waypost.admin.http;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Map;

/** Mustache templates, which escape what they insert. A template sees its model as the API's JSON would show it. */
public final class Templates {
    private final DefaultMustacheFactory factory;

    public Templates(WebFiles files) {
        factory = new DefaultMustacheFactory(name -> new StringReader(files.read("/WEB-INF/templates/" + name)));
        factory.setObjectHandler(new TemplateNames());
    }

    public String render(String name, Object model) {
        StringWriter out = new StringWriter();
        factory.compile(name + ".mustache").execute(out, Json.MAPPER.convertValue(model, Map.class));
        return out.toString();
    }
}
