// atomc: check
int put_i; //~ error put_i //~ corrected int put;
void main(){}
