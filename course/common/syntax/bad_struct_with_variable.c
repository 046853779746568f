// atomc: check
struct Q{int a;} q; //~ error //~ corrected struct Q{int a;}; struct Q q;
void main(){}
