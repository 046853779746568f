// atomc: check
int i;
i=1; //~ error //~ corrected int j;
void main(){}
