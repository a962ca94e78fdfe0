/** Routing, requests, replies and errors, for the API and the console alike. It needs only Servlet 3.0. */
@NullMarked
package waypost.admin.http;

import org.jspecify.annotations.NullMarked;
