"""The funded plans' parties on the ledger."""

PERSONAL_ACCOUNTS = "personal_accounts"
NEW_FUND = "new_fund"
SINKING_FUND = "sinking_fund"  # the Treasury's own account for the swap
MARKETS = "markets"
PROVIDERS = "private_providers"
HEIRS = "heirs"
