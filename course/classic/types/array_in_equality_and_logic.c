// atomc: check -w
int i;
int v[3];
void test(){
	i=v==v||v&&1;
}
void main(){}
