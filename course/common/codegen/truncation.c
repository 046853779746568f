void main(){
	int n;
	n=4.9;
	put_i(n);
	put_i(2.5);
}
