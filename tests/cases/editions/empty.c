// atomc: --std=atomc-2023 --emit=tokens
