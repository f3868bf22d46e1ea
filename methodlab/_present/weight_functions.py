"""In each language, a function that solves  left w' = power right w  for a series w.

Both polynomials are those of `power_equation`, where right is multiplied by the variable.
Where arguments have no declared type, they are converted first: in MATLAB, one integer makes all
arithmetic round, and elsewhere a small or unsigned one wraps around.
"""

WEIGHT_FUNCTIONS = {
    "python": """\
def {name}({arguments}, n):
    {as_doubles}
    {power}
    left = [{left}]
    right = [{right}]
    w = [({first})**power] + [0.0] * n
    for j in range(1, n + 1):
        for k in range(1, min(j, {last}) + 1):
            w[j] += (power*right[k] - (j - k)*left[k])*w[j - k]
        w[j] /= j*left[0]
    return w""",
    "c": """\
static inline void {name}({typed_arguments}, int n, double w[])
{{
    {power}
    static const double left[] = {{{left}}};
    static const double right[] = {{{right}}};
    w[0] = pow({first}, power);
    for (int j = 1; j <= n; j++) {{
        w[j] = 0.0;
        for (int k = 1; k <= j && k <= {last}; k++)
            w[j] += (power*right[k] - (j - k)*left[k])*w[j - k];
        w[j] /= j*left[0];
    }}
}}""",
    "fortran": """\
pure subroutine {name}({arguments}, n, w)
    real(dp), intent(in) :: {arguments}
    integer, intent(in) :: n
    real(dp), intent(out) :: w(0:n)
    real(dp), parameter :: left(0:{last}) = [{left}]
    real(dp), parameter :: right(0:{last}) = [{right}]
    real(dp) :: {variables}
    integer :: j, k
    {power}
    w = 0.0_dp
    w(0) = ({first})**power
    do j = 1, n
        do k = 1, min(j, {last})
            w(j) = w(j) + (power*right(k) - (j - k)*left(k))*w(j - k)
        end do
        w(j) = w(j)/(j*left(0))
    end do
end subroutine {name}""",
    "julia": """\
function {name}({arguments}, n)
    {as_doubles}
    {power}
    left = [{left}]
    right = [{right}]
    w = zeros(n + 1)
    w[1] = ({first})^power
    for j in 1:n
        for k in 1:min(j, {last})
            w[j + 1] += (power*right[k + 1] - (j - k)*left[k + 1])*w[j - k + 1]
        end
        w[j + 1] /= j*left[1]
    end
    return w
end""",
    "matlab": """\
function w = {name}({arguments}, n)
    {as_doubles}
    {power}
    left = [{left}];
    right = [{right}];
    w = zeros(1, n + 1);
    w(1) = ({first})^power;
    for j = 1:n
        for k = 1:min(j, {last})
            w(j + 1) = w(j + 1) + (power*right(k + 1) - (j - k)*left(k + 1))*w(j - k + 1);
        end
        w(j + 1) = w(j + 1)/(j*left(1));
    end
end""",
}
