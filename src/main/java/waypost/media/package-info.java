/** Media policy on SDP offers, and the policy decision function (PDF) that authorizes what was agreed. */
@NullMarked
package waypost.media;

import org.jspecify.annotations.NullMarked;
