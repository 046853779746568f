// atomc: check
void main(){}
struct Q{} //~ error ; //~ corrected struct Q{};
