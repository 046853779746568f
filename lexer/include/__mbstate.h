// What <wchar.h> and <uchar.h> share.
typedef struct { int __count; unsigned __value; } mbstate_t;
