#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) ((__VA_ARGS__) ? (void)0 : __assert_fail(#__VA_ARGS__, __FILE__, 0, ""))
#endif
#define static_assert _Static_assert

void __assert_fail(const char *, const char *, unsigned, const char *) __attribute__((__noreturn__));
