// atomc: check
void test(){
	struct Q q; //~ error Q //~ corrected int q;
}
void main(){}
