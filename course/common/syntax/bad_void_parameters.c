// atomc: check
int h(void){return 0;} //~ error //~ corrected int h(){return 0;}
void main(){}
