package waypost.thig;

/** A dialog, as one of its ends names it: {@code targetTag} is that end's own tag, and {@code otherTag} its peer's. */
record DialogId(String callId, String targetTag, String otherTag) {}
