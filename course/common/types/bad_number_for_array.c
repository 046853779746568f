// atomc: check
void h(int w[]){}
void test(){
	h(1); //~ error //~ corrected int v[2]; h(v);
}
void main(){}
