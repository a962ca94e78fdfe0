/** The REST API. `WEB-INF/openapi.yaml` describes it, and a test holds the two together. */
@NullMarked
package waypost.admin.api;

import org.jspecify.annotations.NullMarked;
