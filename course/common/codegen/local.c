void main(){
	int a;
	int b;
	a=7;
	b=a+1;
	put_i(a);
	put_i(b);
}
