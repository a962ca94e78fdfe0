/** Anchors media at rtpengine, as the P-CSCF's IMS-ALG (TS 23.228 annex G), and explains calls with no sound. */
@NullMarked
package waypost.relay;

import org.jspecify.annotations.NullMarked;
