// atomc: check
int i;
int i; //~ error //~ corrected int j;
void main(){}
