/** The SIP Servlets that {@code sip.xml} names. */
@NullMarked
package waypost.container.servlet;

import org.jspecify.annotations.NullMarked;
