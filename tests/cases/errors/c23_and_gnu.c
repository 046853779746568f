// atomc: check
#pragma pack(3)                                //~ error pack
int get(void);
int outside = ({ 1; });                        //~ error function

constexpr int late = get();                    //~ error constexpr
constexpr int empty;                           //~ error constexpr
constexpr char narrow = 300;                   //~ error 300
constexpr int rounded = 2.5;                   //~ error 2.5
constexpr int twice(int n) { return 2 * n; }   //~ error constexpr
constexpr int fixed = 1;

enum Byte : unsigned char { LAST = 255, OVER };  //~ error OVER
enum Real : double { ONE };                    //~ error double
enum Missing missing;                          //~ error Missing
int backwards[9] = {[5 ... 2] = 1};            //~ error range
char huge[] = {[0 ... 99999999] = 1};          //~ error ranges
int odd __attribute__((aligned(3)));           //~ error alignment
[[packed]] int unknown;                        //~ error packed

int unnamed(int) {                             //~ error name
    return number;
}

void types(auto parameter) {                   //~ error auto
    auto nothing;                              //~ error auto
    auto list = {1, 2};                        //~ error auto
    typeof(undeclared) copy = 1;               //~ error undeclared
    fixed = nothing + list + copy + late;      //~ error fixed
}

int jumps(int n) {
    goto inside;                               //~ error expression
    n = ({ inside: n + 1; });
    n = ({ n++; if (n) n--; });                //~ error value
    switch (n) {
    case 1 ... 5:
    case 5 ... 9:                              //~ error 5
        n = ({ case 20: 1; });                 //~ error expression
    }
    double result;
    __builtin_add_overflow(n, 1, &result);     //~ error integer
    return __builtin_clrsb(n);                 //~ error __builtin_clrsb
}
