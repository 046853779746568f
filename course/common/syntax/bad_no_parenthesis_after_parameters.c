// atomc: check
void h(int a{} //~ error //~ corrected void h(int a){}
void main(){}
