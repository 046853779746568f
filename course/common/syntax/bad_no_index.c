// atomc: check
int v[3];
void test(){
	v[]; //~ error //~ corrected v[0];
}
void main(){}
