// atomc: check
int v[3];
void test(){
	v+1; //~ error //~ corrected v[0]+1;
}
void main(){}
