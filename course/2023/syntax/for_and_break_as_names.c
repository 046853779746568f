// atomc: check -w
int for;
void test(){
	int break;
	break=for;
}
void main(){}
