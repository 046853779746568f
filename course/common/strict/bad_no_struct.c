// atomc: check
int i;
void test(){
	struct i q; //~ error //~ corrected int q;
}
void main(){}
