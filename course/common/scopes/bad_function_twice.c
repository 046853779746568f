// atomc: check
void g(){}
void g(){} //~ error //~ corrected void h(){}
void main(){}
