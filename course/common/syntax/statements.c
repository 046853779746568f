// atomc: check -w
int sign(int n){
	;
	{}
	if(n<0)return -1;
	int zero;
	zero=n==0;
	if(n)if(zero)return 2; else return 1;
	while(n){{int inner; inner=n;} n=n-1;}
	while(0);
	return 0;
}
void leave(){return;}
void main(){}
