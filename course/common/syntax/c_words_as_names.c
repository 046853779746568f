// atomc: check -w
void test(){
	int do; int float; int sizeof; do=float+sizeof;
}
void main(){}
