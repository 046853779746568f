// atomc: check
void g(){}
int g; //~ error g //~ corrected int h;
void main(){}
