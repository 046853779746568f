// atomc: check
int v[3];
void test(){
	(int)v; //~ error //~ corrected (int)v[0];
}
void main(){}
