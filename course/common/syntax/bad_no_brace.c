// atomc: check
void main(){}
void h(){ //~ error } //~ corrected void h(){}
