from scoring.loan.check import LoanCheck, check_firm, check_sole, loan_json
from scoring.loan.terms import Loan, LoanError, Purpose, Terms

__all__ = ["Loan", "LoanCheck", "LoanError", "Purpose", "Terms", "check_firm", "check_sole", "loan_json"]
