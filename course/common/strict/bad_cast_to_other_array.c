// atomc: check
int v[3];
void test(){
	(double[])v; //~ error //~ corrected (double)v[0];
}
void main(){}
