#ifndef __WHITHER_LIBINTL_H
#define __WHITHER_LIBINTL_H

char *gettext(const char *) __attribute__((__returns_nonnull__));
char *dgettext(const char *, const char *) __attribute__((__returns_nonnull__));
char *dcgettext(const char *, const char *, int) __attribute__((__returns_nonnull__));
char *ngettext(const char *, const char *, unsigned long) __attribute__((__returns_nonnull__));
char *textdomain(const char *);
char *bindtextdomain(const char *, const char *);

#endif
