// atomc: check
int i;
int v[3];
void test(){
	i=v; //~ error //~ corrected i=v[0];
}
void main(){}
