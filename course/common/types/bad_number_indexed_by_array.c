// atomc: check
int v[3];
void test(){
	1[v]; //~ error //~ corrected v[1];
}
void main(){}
