void main(){
	int a;
	int b;
	b=5;
	a=b;
	put_i(a);
}
