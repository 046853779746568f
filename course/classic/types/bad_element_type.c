// atomc: check
int v[3];
void test(){
	put_s(v); //~ error //~ corrected put_i(v[0]);
}
void main(){}
