from ._analysis.constants import constants
from ._errors import MethodLabError, MethodLabWarning
from ._methods.classical import *
from ._methods.method import Method
from ._methods.names import method
from ._volterra.solve import solve
from ._volterra.kernels import Convolution
from ._volterra.gain import noise_gain
from ._volterra.balance import balance
from ._volterra.ladder import a_priori_n
from ._volterra.convergence import convergence
