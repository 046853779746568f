// atomc: check
struct Q{int a}; //~ error //~ corrected struct Q{int a;};
void main(){}
