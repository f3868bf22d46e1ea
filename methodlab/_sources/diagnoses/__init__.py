"""Why a printed formula falls short of its order."""
