/** Service control (TS 24.229 5.4.3): a request's way through its user's application servers, and on from there. */
@NullMarked
package waypost.scscf.service;

import org.jspecify.annotations.NullMarked;
