/** What both ends of Cx share: its codes (TS 29.229) and its User-Data (TS 29.228). */
@NullMarked
package waypost.hss.cx;

import org.jspecify.annotations.NullMarked;
