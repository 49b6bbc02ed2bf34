package dev.fpub.publishing.abi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** A zero-filled C structure of a 64-bit machine. It keeps alive whatever it points to. */
final class Struct {
    static final int POINTER = 8;

    private final Memory memory;
    private final ByteBuffer view;
    private final Map<Integer, Object> pointees = new HashMap<>();

    Struct(int size) {
        memory = new Memory(size);
        memory.clear();
        view = memory.getByteBuffer(0, size);
    }

    /** A C string. */
    static Struct of(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        Struct string = new Struct(bytes.length + 1);
        string.view.put(0, bytes);
        return string;
    }

    /** A table of functions that are all the same one. */
    static Struct of(int count, Callback function) {
        return new Struct(count * POINTER).fill(0, count, function);
    }

    long address() {
        return Pointer.nativeValue(memory);
    }

    /** Reading and writing through this view takes no native call. */
    ByteBuffer view() {
        return view;
    }

    Struct set(int offset, Struct pointee) {
        pointees.put(offset, pointee);
        view.putLong(offset, pointee.address());
        return this;
    }

    Struct set(int offset, Callback function) {
        pointees.put(offset, function);
        view.putLong(offset, Pointer.nativeValue(CallbackReference.getFunctionPointer(function)));
        return this;
    }

    Struct fill(int offset, int count, Callback function) {
        for (int i = 0; i < count; i++) {
            set(offset + i * POINTER, function);
        }
        return this;
    }
}
