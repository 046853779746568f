// atomc: check
void h(int a,){} //~ error parameter //~ corrected void h(int a){}
void main(){}
