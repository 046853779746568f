// atomc: check
void h(int a,int a){} //~ error a //~ corrected void h(int a,int b){}
void main(){}
