// atomc: check
int h(){
	return 1 //~ error ; //~ corrected return 1;
}
void main(){}
