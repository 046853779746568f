// atomc: check
void first(){second();} //~ error second //~ corrected void first(){}
void second(){}
void main(){}
