// atomc: check
struct Q{int a; int a;}; //~ error a //~ corrected struct Q{int a; int b;};
void main(){}
