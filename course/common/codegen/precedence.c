void main(){
	put_i(2+3*4);
	put_i((2+3)*4);
	put_i(20-5-3);
}
