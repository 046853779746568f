// atomc: check
struct Q{int w[];}; //~ error //~ corrected struct Q{int w[1];};
void main(){}
