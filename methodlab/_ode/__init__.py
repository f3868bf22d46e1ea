"""Running a formula on a system of ODEs, at a fixed step."""
