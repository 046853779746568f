// atomc: check
int v[3];
void h(double w[]){}
void test(){
	h(v); //~ error //~ corrected double d[3]; h(d);
}
void main(){}
