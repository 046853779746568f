// atomc: check
int v[3];
void test(){
	while(v){} //~ error //~ corrected while(v[0]){}
}
void main(){}
