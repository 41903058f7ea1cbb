# The headers that are for users: the path that they include, and the file under src behind it.
public(cutpoint/cutpoint.hpp cutpoint/cutpoint.hpp)
public(cutpoint/recovery.hpp papers/recovery/recovery.hpp)
public(cutpoint/cutpoint.h cutpoint/cutpoint.h)
public(cutpoint/rapidcheck.hpp cutpoint/rapidcheck.hpp)
public(cutpoint/gtest.hpp cutpoint/gtest.hpp)
