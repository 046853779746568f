// atomc: check
struct P{int x;};
struct P{int y;}; //~ error //~ corrected struct Q{int y;};
void main(){}
