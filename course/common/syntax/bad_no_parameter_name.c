// atomc: check
void h(int){} //~ error //~ corrected void h(int a){}
void main(){}
