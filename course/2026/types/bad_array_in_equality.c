// atomc: check
int v[3];
void test(){
	v==v; //~ error //~ corrected v[0]==v[1];
}
void main(){}
