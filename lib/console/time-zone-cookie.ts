/** The browser sets it, so that the server can count days as the viewer does. */
export const TIME_ZONE_COOKIE = "colophon-time-zone";
