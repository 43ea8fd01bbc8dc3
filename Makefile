CFLAGS ?= -O2
BUILD ?= build
STRICT = -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Wshadow

# The folders of axiscm_impl/, in the order of the data's flow.
LAYERS = base mesh sparse element singular mode problem field paper writers
API = $(wildcard $(patsubst %,axiscm_impl/api/%.h,core problem field writers sparse modes))
PARTS = $(foreach layer,$(LAYERS),$(sort $(wildcard axiscm_impl/$(layer)/*.c)))
HEADERS = $(wildcard axiscm_impl/*.h axiscm_impl/*/*.h axiscm_impl/*/*.inc)

axiscm.h: axiscm_impl/join.awk $(HEADERS) $(PARTS)
	awk -f axiscm_impl/join.awk axiscm_impl/banner.h $(API) $(PARTS) > $@.new && mv $@.new $@

$(BUILD)/parts/%.o: axiscm_impl/%.c
	@mkdir -p $(@D)
	$(CC) $(STRICT) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/parts.a: $(PARTS:axiscm_impl/%.c=$(BUILD)/parts/%.o)
	@rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/%: tests/%.c $(BUILD)/parts.a
	@mkdir -p $(@D)
	$(CC) -std=c99 -Wall -Wextra $(CFLAGS) -MMD -MP -I. $< $(BUILD)/parts.a -lm $(LDLIBS) -o $@

-include $(wildcard $(BUILD)/parts/*/*.d $(BUILD)/tests/*.d)
