// atomc: check
int h(); //~ error //~ corrected int h(){return 0;}
void main(){}
