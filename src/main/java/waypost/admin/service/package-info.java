/** What the API and the console both show and do, so that neither can drift from the other. */
@NullMarked
package waypost.admin.service;

import org.jspecify.annotations.NullMarked;
