// atomc: check
int h(){return;} //~ error //~ corrected int h(){return 0;}
void main(){}
