// atomc: check
int i;
void test(){
	if i; //~ error ( //~ corrected if(i);
}
void main(){}
